lanefree_layer(report USES io verify)
