"""The evidence for our accuracy: the papers reproduced, measured tests, and recorded claims."""
