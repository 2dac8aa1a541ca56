lanefree_layer(model USES base geometry)
