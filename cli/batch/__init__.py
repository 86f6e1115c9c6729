"""Many members in one `rcverify check`: finding them, and checking them side by side."""
