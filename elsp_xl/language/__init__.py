"""Messages in the user's language: gettext catalogues, with Babel for numbers and dates."""
