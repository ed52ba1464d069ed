format: 1
issuer:
  name: 見本ガス株式会社
  postcode: 100-0000
  registration_number: T0000000000000
  accepted_check_digit: true
  note: お振り込みください。
  note_by_payment_method: {口座振替: 口座から振り替えます。}
  window: {left: 22, top: 14}
