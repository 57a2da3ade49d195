#!/bin/sh
exec "$(dirname "$0")/install.command" uninstall
