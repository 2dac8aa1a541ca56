lanefree_layer(dual USES verify)
