"""Where each option stands in the help, whichever command has it: its heading and its order."""

from gasbill.i18n import N_

OPTIONS_BY_HEADING = {
    N_("Month and tariff"): "--month --months --from --to --utility --tariffs --kind",
    N_("Usage and readings"): (
        "--usage --previous-reading --current-reading --removed-reading --installed-reading "
        "--meter-digits --multiplier --other-usage --estimated --previous-usage "
        "--previous-estimate"
    ),
    N_("Dates"): (
        "--reading-date --previous-reading-date --moved-in --moved-out --days --period --start "
        "--end --suspended-days --suspended-on --resumed-on --paid"
    ),
    N_("Plan and terms"): (
        "--plan --business --discount --fee --flow --peak-month-usage --own-basic-charge "
        "--own-unit-rate"
    ),
    N_("The month's figures"): (
        "--price --average-price --adjustment --subsidy --unit-rate --source --programme "
        "--programme-url --imports --assume"
    ),
    N_("New prices"): "--tables --tax --add-basic-charge --add-unit-rate --tax-rate --base-price",
    N_("Reading the file"): (
        "--ask --layout --column --only --skip --hidden-rows --sheet --all-sheets --encoding"
    ),
    N_("The office's books"): (
        "--customers --customers-sheet --sales --sales-sheet --books-from --sum-meters"
    ),
    N_("Payments and direct debit"): "--payments --payments-sheet --debit-date --close-debit",
    N_("Last month and the next"): (
        "--previous --previous-sheet --usage-limits --least-difference --doubts --accept "
        "--accept-doubts --next --next-keep --next-empty"
    ),
    N_("What to compare with"): "--audit --billed --proposed",
    N_("Customer and page"): "--customer --postcode --payment-method --issue-date --era --template",
    N_("Output"): (
        "--output --part --replace --rejects --summary --group-by --detail --headers "
        "--output-encoding --verbatim --all-seasons --quick-table --plans --optional-plans "
        "--explain --format --field"
    ),
    N_("General"): (
        "--strict --fail-on-warning --quiet --verbose --messages --lang --version "
        "--install-completion --show-completion --help --help-all"
    ),
}
