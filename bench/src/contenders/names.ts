import { cycle } from '../harness/call.js';

export interface Name {
  readonly name: string;
  readonly surname: string;
}

const words = (text: string): string[] => text.split(' ');

// The lengths of the lists share no factor with each other or with 10, so every combination comes up.
const PINYIN = {
  surnames: words(
    'Wang Li Zhang Liu Chen Yang Huang Zhao Wu Zhou Xu Sun Ma Zhu Hu Guo He Lin Gao Luo Zheng Liang Xie',
  ),
  firsts: words('Xiao Yu Zi Jia Yi Si Hao Ming Wen Jun Tian Meng Shi Ruo Zhi Xin Jing Kai Chen'),
  seconds: words('han xuan ran qi yao ting jie lin wei tong yue ning bo hui yang yi fei'),
};
const CHINESE = {
  surnames: [...'王李张刘陈杨黄赵吴周徐孙马朱胡郭何林高罗郑梁谢'],
  firsts: [...'晓雨子佳一思浩明文俊天梦诗若志欣静凯晨'],
  seconds: [...'涵轩然琪瑶婷杰琳伟彤悦宁博慧阳怡菲'],
};
const ENGLISH = words('Alice Ben Chloe Daniel Emily Grace Henry Ivy Jason Kevin Lucy Oliver Sophie');

/** Names that `commonName` never gives. Each of the two characters is common, but never in this order. */
export const RARE_NAMES = {
  latin: { name: 'Rosalind', surname: 'Chen' },
  chinese: { name: '涵雨', surname: '陈' },
};

/** Of every ten members, four write their name in Chinese, five in pinyin, and one has an English given name. */
export function commonName(index: number): Name {
  const { surnames, firsts, seconds } = index % 10 < 4 ? CHINESE : PINYIN;
  const name = index % 10 === 9 ? cycle(ENGLISH, index) : cycle(firsts, index) + cycle(seconds, index);
  return { name, surname: cycle(surnames, index) };
}
