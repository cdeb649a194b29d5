"""The record: dockets, entries and documents, service, deadlines and work queues."""
