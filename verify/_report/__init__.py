"""Results to pages, tables and figures. Nothing here computes, and nothing here touches a file."""
