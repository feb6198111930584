"""Claims, symbolic identities and signs."""
