"""A whole pumping station, composed from the pump, line, air-valve and surge calculations."""
