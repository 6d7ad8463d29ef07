"""The loops that gather a chip's standard cells into groups: `first_choice`."""
