lanefree_layer(study USES io plan signal report)
