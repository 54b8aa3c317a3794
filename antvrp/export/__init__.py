"""Plans and instances as files and pages. The public name is :func:`antvrp.io.write`."""
