"""Subscriptions and deliveries: alerts that reach people."""
