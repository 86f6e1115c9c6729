"""The parameters and features by which each kind of member is compared with the tests."""
