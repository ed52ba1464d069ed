format: 1
issuer:
  name: 見本プロパン
  direct_debit: {code: "1234567890", name: ミホンプロパン, bank: "9999", branch: "001", kind: 普通, account: "7654321"}
  notice: {closing: 次回の料金は店頭でお知らせします。}
