from exmor.cli.main import main

main()
