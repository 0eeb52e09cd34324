import os

# The tests expect English, whatever the developer's computer speaks.
os.environ["LANGUAGE"] = "en"
