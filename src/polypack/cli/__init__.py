"""The `polypack` command. It holds no logic that the API lacks."""
