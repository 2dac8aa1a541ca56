lanefree_tests(people USES control)
