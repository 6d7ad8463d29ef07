from polypack.cli.main import main

main()
