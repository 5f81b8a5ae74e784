"""Live sources: MTConnect, MQTT, OPC UA and Influx line protocol."""
