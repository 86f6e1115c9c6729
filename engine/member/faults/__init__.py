"""What a member must satisfy beyond the type and range of each single value."""

from rcverify.engine.member.faults import column, general, geometry, loading, reinforcement
from rcverify.engine.member.faults.registry import faults_of

__all__ = ["column", "faults_of", "general", "geometry", "loading", "reinforcement"]
