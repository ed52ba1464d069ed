# 料金表のひな形です。数値は大東ガスの一般料金から取った記入例です。
# お手元のお知らせの数値に書き換えてから、このフォルダーを `gasbill check` で検証してください。
format: 1
utility: my-gas               # --utility に指定するID
name: {ja: わたしのガス, en: My Gas}
# source: 当社の料金改定のお知らせ  # `gasbill notice` の末尾に出典として載ります
from: 2024-12                 # 最初の検針月。最後の月は until に書きます
confirmed_through: 2025-02    # これより後の月には注意が付きます。お知らせが出るたびに更新します
tax: included                 # 税込。税抜なら excluded
subsidy: national             # 国の支援。LPガスとコミュニティーガスは none
standard_usage: 29            # 標準家庭の1か月の使用量（m3）

adjustment:                   # 原料費調整がなければ `adjustment: none`
  weights: {lng: 0.9479, lpg: 0.0546}
  base_price: 56160           # 基準平均原料価格（円/t）
  rate_per_100_yen: 0.081     # 100円あたりの調整単価（税抜）
  # price_cap: 156200

plans:
  general:
    name: {ja: 一般料金, en: General}
    bands:                    # up_to は「～m3まで」。最後の行には書きません
      - {name: A, up_to: 20, basic_charge: 1239.70, base_unit_rate: 162.93}
      - {name: B, up_to: 80, basic_charge: 1729.20, base_unit_rate: 138.45}
      - {name: C, basic_charge: 2191.20, base_unit_rate: 132.68}

# discounts:
#   stove: {name: コンロ割, percent: 3, plans: [general]}

printed:                      # お知らせに載っている数値。`gasbill check` が検算します
  - {month: 2025-02, average_price: 92540, adjustment: 32.34}
  - {month: 2025-02, unit_rates: {A: 185.27, B: 160.79, C: 155.02}}
  - {month: 2025-02, given: {usage: 29}, total: 6392}

caveats:                      # 数値を書き換え終えたら削除してください
  - kind: unverified-figure
    message: この料金表には、ひな形の記入例の数値が残っています。
