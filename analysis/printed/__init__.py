"""A printed table of analysis of variance, judged against the data from which it was made.

`reading` turns a file into figures. `judging` takes figures from anywhere, so a program's output will do as well.
"""
