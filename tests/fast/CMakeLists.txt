lanefree_tests(fast USES plan rolling io)
