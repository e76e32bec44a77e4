from catchkit.cli import main

main()
