lanefree_tests(verify USES verify)
