lanefree_tests(study USES sweep)
