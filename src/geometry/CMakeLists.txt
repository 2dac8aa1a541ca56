lanefree_layer(geometry)
