lanefree_tests(lanes USES lanes)
