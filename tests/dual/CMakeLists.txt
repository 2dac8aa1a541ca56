lanefree_tests(dual USES dual)
