"""The behaviour levels and the arbitration between them. They see readings only."""
