lanefree_tests(flow USES flow)
