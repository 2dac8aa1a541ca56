lanefree_layer(fast USES verify)
