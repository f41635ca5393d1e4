export {
  type ClassTickets,
  LotteryKernel,
  type LotteryRules,
  mostDrawnClasses,
  ticketLength,
} from "./lottery.ts";
