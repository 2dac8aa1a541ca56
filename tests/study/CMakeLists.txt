lanefree_tests(study USES study)
