"""Flow in any section, the HGL of a network, street inlets and the sizing of pipes."""
