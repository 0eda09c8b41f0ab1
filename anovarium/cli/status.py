"""The exit statuses that do not come from a result."""

BAD_INPUT = 2
INTERRUPTED = 130  # as a shell reports SIGINT
CLOSED_PIPE = 141  # and SIGPIPE
