# Who sends the invoices and notices. Remove the leading "# " from the lines below, and write your
# own details. Without a registration number, an invoice does not claim to be a qualified one.
format: 1
# issuer:
#   name: 見本ガス株式会社
#   postcode: 100-0000
#   address: 見本県見本市1-1
#   phone: 000-000-0000
#   registration_number: T9000000000000
#   note: A line for the foot of each invoice, such as how to pay.
#   note_by_payment_method:     # in place of the note, by the ledger's column 支払方法
#     口座振替: The amount will be taken from your account.
#   window: {left: 20, top: 12} # where the address stands, in mm from the sheet's corner
#   notice:                     # your own words on the notice; each is optional
#     addressee: To our customers
#     opening: Thank you for your custom.
#     closing: The new rates are also posted at our office.
#     standard_usage_note: That is the average of our household customers.
