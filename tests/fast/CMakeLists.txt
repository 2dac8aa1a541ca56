lanefree_tests(fast USES plan control_lane_free io)
