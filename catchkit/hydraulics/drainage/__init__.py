"""Sizing a network of reaches."""
