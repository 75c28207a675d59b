"""Open channels: flow, linings, freeboard, riprap and flood limits."""
