"""The engine's commands: check, analyse, plan and assess."""
