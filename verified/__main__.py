from verified.cli.main import main

main()
