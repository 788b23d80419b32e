"""`python -m antlib` is the `antlib` command."""

if __name__ == "__main__":
    from .classroom.cli import main

    main()
