lanefree_layer(verify USES model)
