from steelpier.cli._app import console

if __name__ == "__main__":
    console()
