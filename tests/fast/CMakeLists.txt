lanefree_tests(fast USES plan io)
