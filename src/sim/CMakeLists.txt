lanefree_layer(sim USES io verify)
