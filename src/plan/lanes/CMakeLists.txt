lanefree_layer(lanes USES verify)
