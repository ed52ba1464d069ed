# yaml-language-server: $schema=gasbill.schema.json
# 請求書とお知らせの発行者です。下の各行の先頭の「# 」を消して、自社の情報に書き換えてください。
# 登録番号がない場合、請求書に「適格請求書」とは表示しません。
format: 1
issuer:
  name: 見本ガス株式会社
  address: 見本県見本市1-1
  phone: 000-000-0000
  registration_number: T0000000000000
  note: お支払方法など、請求書の末尾に載せる文です。
