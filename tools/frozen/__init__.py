"""What build.spec needs to freeze Salur into one folder."""
