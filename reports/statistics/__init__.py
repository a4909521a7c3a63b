"""Findings, as plain data: who is better, and where a limit lies. Tables and figures only show them."""
