lanefree_tests(user USES flow)
