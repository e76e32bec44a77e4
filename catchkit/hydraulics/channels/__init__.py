"""Open channels: sections, resistance laws, uniform and critical flow, design."""
