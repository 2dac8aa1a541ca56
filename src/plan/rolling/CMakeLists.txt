lanefree_layer(rolling USES fast)
