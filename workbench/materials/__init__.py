"""Materials and sections: what a case file says of them, their laws, and what the analyses ask of them."""
