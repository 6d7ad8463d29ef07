"""The reductions from problems to native searches, named as in the papers."""
