lanefree_tests(io USES io)
