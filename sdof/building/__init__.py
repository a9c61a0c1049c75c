"""What the member-by-member method for a building needs of ``sdof``, besides its components' analyses."""
