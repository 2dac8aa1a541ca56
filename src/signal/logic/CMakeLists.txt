lanefree_layer(signal_logic COLD USES model)
