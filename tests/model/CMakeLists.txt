lanefree_tests(model USES model)
