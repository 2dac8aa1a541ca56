lanefree_layer(signal USES model)
