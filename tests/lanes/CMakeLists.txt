lanefree_tests(lanes USES control_reservation)
