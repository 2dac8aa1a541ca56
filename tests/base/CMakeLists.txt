lanefree_tests(base USES base)
