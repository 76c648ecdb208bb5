"""Makes a light alone enough for a scene.

A scene stores all of a light's attributes, but sends back only the standard ones. So each light
that is on carries the token of a snapshot, and a scene that holds a token is carried out here.
"""
