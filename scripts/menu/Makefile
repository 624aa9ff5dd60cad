# The project of docs/debugging.md. It has two bugs, which that page finds.

menu.md: menu.gpm drinks.gpm lib/table.gpm lib/money.gpm
	gpm903 expand --use core -I lib -D TAX=20 -o $@ menu.gpm
